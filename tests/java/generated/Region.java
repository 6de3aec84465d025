/** A generated region, which leaves its input as it is, and how both machines write down what it does. */
public interface Region {
    Object run(Input in);

    default Object outcome(Input input) {
        try {
            return run(input);
        } catch (RuntimeException | LinkageError thrown) {
            return thrown;
        }
    }

    static String escaped(Object outcome) {
        StringBuilder text = new StringBuilder();
        for (char each : String.valueOf(outcome).toCharArray()) {
            if (each >= ' ' && each <= '~') text.append(each);
            else text.append("<").append(Integer.toHexString(each)).append(">");
        }
        return text.toString();
    }
}
