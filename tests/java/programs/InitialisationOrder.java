/** Superinterfaces with default methods initialise left to right, each after its own. */
public class InitialisationOrder {
    static int say(String name) {
        System.out.println(name);
        return 0;
    }

    interface Left { int L = say("Left"); default void left() {} }
    interface Right { int R = say("Right"); default void right() {} }
    interface Plain extends Right { int P = say("Plain"); }
    interface Both extends Left, Plain { int B = say("Both"); default void both() {} }
    interface Last { int Z = say("Last"); default void last() {} void run(); }
    static class Base { static int b = say("Base"); }
    static class Leaf extends Base implements Both, Left { static int l = say("Leaf"); }

    public static void main(String[] args) {
        new Leaf();
        Last last = () -> say("ran");
        last.run();
    }
}
