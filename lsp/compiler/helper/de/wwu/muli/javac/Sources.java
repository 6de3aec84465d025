package de.wwu.muli.javac;

import java.util.*;

/** The files of all projects, by path and by package. */
final class Sources {
    private final Map<String, SourceFile> byPath = new HashMap<>();
    private final Map<String, Set<SourceFile>> byPackage = new HashMap<>();

    SourceFile at(String path) {
        return byPath.get(path);
    }

    Set<SourceFile> in(String packageName) {
        return byPackage.getOrDefault(packageName, Set.of());
    }

    void put(SourceFile file) {
        remove(file.path);
        byPath.put(file.path, file);
        byPackage.computeIfAbsent(file.packageName(), name -> new TreeSet<>(Comparator.comparing(each -> each.path)))
                .add(file);
    }

    void remove(String path) {
        SourceFile old = byPath.remove(path);
        if (old != null) byPackage.get(old.packageName()).remove(old);
    }

    Sources copy() {
        Sources copy = new Sources();
        byPath.values().forEach(copy::put);
        return copy;
    }
}
