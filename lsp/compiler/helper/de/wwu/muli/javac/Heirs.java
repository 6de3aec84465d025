package de.wwu.muli.javac;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.*;
import javax.tools.*;

/**
 * Picks the sources that a program does not mention, but whose classes a free object of it could be. It goes by simple
 * names, so it may pick too many.
 */
final class Heirs {
    /** A source with the simple names of all its classes, and of their supertypes from elsewhere. */
    record Heir(SourceFile file, List<String> declared, List<String> supertypes) {}

    private final List<Heir> waiting;
    private final Set<String> names = new HashSet<>();

    /** A class of a library may stand between a source and the type that is free, so all of those count. */
    Heirs(List<Heir> all, List<String> parameterTypes, StandardJavaFileManager libraries) {
        names.addAll(parameterTypes);
        waiting = new ArrayList<>(all);
        try {
            for (var file : libraries.list(StandardLocation.CLASS_PATH, "", Set.of(JavaFileObject.Kind.CLASS), true)) {
                String name = libraries.inferBinaryName(StandardLocation.CLASS_PATH, file);
                if (!name.startsWith("de.wwu.muli.")) names.add(simple(name));
            }
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
    }

    private static String simple(String name) {
        return name.substring(Math.max(name.lastIndexOf('.'), name.lastIndexOf('$')) + 1);
    }

    /** Those that are new for the program as it has been compiled. Each is given once. */
    List<SourceFile> next(ProjectFiles program) {
        Set<String> taken = new HashSet<>();
        for (ClassFile each : program.generated) {
            taken.add(each.name);
            names.add(simple(each.name));
        }
        names.addAll(program.freeTypes);
        // One field of type Object in any class would bring in the whole project.
        program.fieldTypes.stream().filter(name -> !name.equals("Object")).forEach(names::add);
        List<SourceFile> picked = new ArrayList<>();
        for (int before = -1; before < picked.size(); ) {
            before = picked.size();
            for (Iterator<Heir> rest = waiting.iterator(); rest.hasNext(); ) {
                Heir heir = rest.next();
                boolean mayFit = names.contains("Object") || !Collections.disjoint(heir.supertypes, names);
                // A file that declares one of the program's classes is part of it already, or is another program.
                if (!mayFit || !Collections.disjoint(heir.file.types, taken)) continue;
                rest.remove();
                picked.add(heir.file);
                names.addAll(heir.declared);
            }
        }
        return picked;
    }
}
