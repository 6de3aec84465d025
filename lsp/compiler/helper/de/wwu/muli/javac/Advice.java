package de.wwu.muli.javac;

import java.util.Locale;
import javax.tools.Diagnostic;

/** What to try, for errors that somebody whose build succeeds does not expect. */
final class Advice {
    private Advice() {}

    /** The text to put behind javac's message, which is empty for most errors. */
    static String on(Diagnostic<?> error) {
        // javac also takes the unknown `Map` of `Map.Entry` for a package.
        boolean lacksLibrary = "compiler.err.doesnt.exist".equals(error.getCode())
                && error.getMessage(Locale.ROOT).matches("package (?!javax?\\.)\\p{Ll}[^. ]*\\..*");
        return lacksLibrary ? "; Muli reads no build file, so name the library in the classpath setting or option" : "";
    }
}
