package de.wwu.muli.javac;

import java.lang.reflect.Modifier;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;

/** Reads the access flags of a class file without loading the class. */
final class ClassHeader {
    private static final int POOL_COUNT_OFFSET = 8, UTF8 = 1, LONG = 5, DOUBLE = 6;
    /** The bytes of a constant after its tag, by tag (JVMS 4.4). */
    private static final int[] SIZES = {0, 0, 0, 4, 4, 8, 8, 2, 2, 4, 4, 4, 4, 0, 0, 3, 2, 4, 4, 2, 2};

    private ClassHeader() {}

    static boolean isPublic(byte[] bytes) {
        try {
            ByteBuffer input = ByteBuffer.wrap(bytes).position(POOL_COUNT_OFFSET);
            for (int left = input.getChar() - 1; left > 0; left--) {
                int tag = input.get(), size = tag == UTF8 ? input.getChar() : SIZES[tag];
                input.position(input.position() + size);
                if (tag == LONG || tag == DOUBLE) left--;
            }
            return Modifier.isPublic(input.getChar());
        } catch (BufferUnderflowException | IllegalArgumentException | IndexOutOfBoundsException damaged) {
            return false;
        }
    }
}
