package de.wwu.muli;

import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;
import java.util.function.IntSupplier;
import java.util.function.LongSupplier;

/** The outermost frame of a merge. All its ways return here, where nothing but their values is left to join. */
final class Merged {
    private Merged() {}

    static int run(IntSupplier expression) {
        return expression.getAsInt();
    }

    static long run(LongSupplier expression) {
        return expression.getAsLong();
    }

    static double run(DoubleSupplier expression) {
        return expression.getAsDouble();
    }

    static boolean run(BooleanSupplier expression) {
        return expression.getAsBoolean();
    }
}
