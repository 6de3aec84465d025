import java.io.*;

public class Greeter {
    public static void main(String[] args) throws IOException {
        System.out.print("Name? ");
        System.out.flush();
        String name = new BufferedReader(new InputStreamReader(System.in)).readLine();
        System.out.println("Hello, " + name);
        System.err.println("done");
        if (args.length > 0) throw new IllegalStateException(args[0]);
    }
}
