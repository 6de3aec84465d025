import de.wwu.muli.Muli;
import de.wwu.muli.freevar.Free;
import java.util.Arrays;

/**
 * On Muli: searches each region, given as its name and its sample inputs, and prints a line for each solution.
 *
 * <p>The region runs on a free input. Only at a leaf does the path go on to try each sample, so a sample gives one solution
 * for each leaf that it falls into, with what that leaf computes for it. One more solution has the leaf's own label.
 */
public class Searcher {
    /** A search that takes more solutions or seconds than this is left incomplete. */
    static final int MOST_SOLUTIONS = 400, MOST_SECONDS = 15;

    record Found(int sample, Input input, Object outcome) {}

    static Found leaf(Region region, Input[] samples) {
        Input input = Free.newReference("in", "LInput;");
        Object outcome = region.outcome(input);
        int sample = Free.newInt("sample");
        if (sample < -1 || sample >= samples.length) throw Muli.fail();
        sample = Muli.enumerate(sample);
        if (sample >= 0 && !input.agreesWith(samples[sample])) throw Muli.fail();
        return new Found(sample, input, outcome);
    }

    public static void main(String[] regions) throws Exception {
        for (String each : regions) {
            String[] words = each.split(" ");
            Region region = (Region) Class.forName(words[0]).getConstructor().newInstance();
            Input[] samples = Arrays.stream(words).skip(1).map(Input::parse).toArray(Input[]::new);
            long end = System.currentTimeMillis() + 1000 * MOST_SECONDS;
            var solutions = Muli.muli(() -> leaf(region, samples)).iterator();
            for (int count = 0; count < MOST_SOLUTIONS && System.currentTimeMillis() < end && solutions.hasNext(); count++) {
                Found found = solutions.next().value;
                System.out.println(words[0] + " " + found.sample + " " + found.input.text() + " " + Region.escaped(found.outcome));
            }
        }
    }
}
