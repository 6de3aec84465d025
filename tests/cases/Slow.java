class Slow {
    static int spin(int value) {
        if (value == 1) for (; ; ) {}
        return value == 2 ? 1 : 0;
    }

    static int endless(int value) {
        int steps = 0;
        while (value > steps) steps++;
        return steps < 0 ? -1 : steps == 40 ? 1 : 0;
    }

    static int last(boolean a, boolean b, boolean c) {
        return (a ? 1 : 0) + (b ? 2 : 0) + (c ? 4 : 0);
    }
}
