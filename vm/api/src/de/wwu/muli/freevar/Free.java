package de.wwu.muli.freevar;

/** What {@code int x free} compiles to. Each call makes a new variable of that name. Not for use in source. */
public final class Free {
    private Free() {}

    public static native boolean newBoolean(String name);

    public static native byte newByte(String name);

    public static native char newChar(String name);

    public static native short newShort(String name);

    public static native int newInt(String name);

    public static native long newLong(String name);

    public static native float newFloat(String name);

    public static native double newDouble(String name);

    /** {@code signature} is the declared type's generic signature, with each type variable as its bound. */
    public static native <T> T newReference(String name, String signature);
}
