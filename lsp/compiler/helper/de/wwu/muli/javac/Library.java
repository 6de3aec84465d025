package de.wwu.muli.javac;

import com.sun.source.tree.*;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import com.sun.tools.javac.tree.JCTree;
import java.io.File;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.*;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import javax.tools.*;

/** The classes outside the project: their names, and their sources where the JDK or Muli has them. */
record Library(JavaCompiler javac, StandardJavaFileManager files, Path apiSources, String cache) {
    private static final Path JDK_SOURCES = Path.of(System.getProperty("java.home"), "lib", "src.zip");

    /** The public top-level classes of java.base, which is all of the JDK that the VM has, and of the class path. */
    Set<String> typeNames() throws IOException {
        Set<String> names = new TreeSet<>();
        Module base = Object.class.getModule();
        JavaFileManager.Location module = files.getLocationForModule(StandardLocation.SYSTEM_MODULES, base.getName());
        for (String packageName : base.getPackages()) {
            if (base.isExported(packageName)) addPublic(names, module, packageName, false);
        }
        addPublic(names, StandardLocation.CLASS_PATH, "", true);
        names.removeIf(name -> name.startsWith("de.wwu.muli.freevar."));
        return names;
    }

    private void addPublic(Set<String> names, JavaFileManager.Location location, String packageName, boolean recurses)
            throws IOException {
        for (JavaFileObject file : files.list(location, packageName, Set.of(JavaFileObject.Kind.CLASS), recurses)) {
            String name = files.inferBinaryName(location, file);
            if (name.contains("$") || name.contains("-")) continue;
            try (var input = file.openInputStream()) {
                if (ClassHeader.isPublic(input.readAllBytes())) names.add(name);
            }
        }
    }

    private static String read(Path archive, String entry) throws IOException {
        if (!Files.isReadable(archive)) return null;
        try (ZipFile zip = new ZipFile(archive.toFile())) {
            if (zip.getEntry(entry) == null) return null;
            return new String(zip.getInputStream(zip.getEntry(entry)).readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    /** The comment of the class or member with this key, and its place in a copy of its source. */
    Map<String, Object> find(String key) throws IOException {
        String[] parts = key.split("#"), classes = parts[0].split("\\$");
        String entry = classes[0].replace('.', '/') + ".java";
        String text =
                entry.startsWith("de/wwu/muli/") ? read(apiSources, entry) : read(JDK_SOURCES, "java.base/" + entry);
        if (text == null) return Json.object("key", key);
        SourceFile source = new SourceFile("/" + entry, "", () -> text, List.of());
        JavacTask task = (JavacTask) javac.getTask(Writer.nullWriter(), files,
                ignored -> {}, List.of("-proc:none"), null, List.of(source.new Input(null)));
        CompilationUnitTree unit = task.parse().iterator().next();
        classes[0] = classes[0].substring(classes[0].lastIndexOf('.') + 1);
        TreePath path = new TreePath(unit);
        for (String name : classes) path = member(path, name);
        if (parts.length > 1) path = member(path, parts[1]);
        int offset = ((JCTree) path.getLeaf()).pos;
        long line = unit.getLineMap().getLineNumber(offset);
        var position = Json.object("line", line - 1, "character", offset - unit.getLineMap().getStartPosition(line));
        return Json.object("key", key, "comment", Trees.instance(task).getDocComment(path), "path", copy(entry, text),
                "range", Json.object("start", position, "end", position));
    }

    /** The member that fits best, or the path itself if none has that name. */
    private static TreePath member(TreePath path, String signature) {
        String name = signature.split("\\(")[0];
        List<? extends Tree> members =
                path.getLeaf() instanceof ClassTree type ? type.getMembers() : path.getCompilationUnit().getTypeDecls();
        Stream<? extends Tree> named = members.stream().filter(tree
                -> signature.contains("(") ? tree instanceof MethodTree method && method.getName().contentEquals(name)
                                           : tree instanceof ClassTree type && type.getSimpleName().contentEquals(name)
                                || tree instanceof VariableTree field && field.getName().contentEquals(name));
        return named.max(Comparator.comparingInt(tree -> likeness(tree, signature)))
                .map(tree -> new TreePath(path, tree))
                .orElse(path);
    }

    /** The source is only parsed, so parameter types are compared by their simple names. */
    private static int likeness(Tree tree, String signature) {
        if (!(tree instanceof MethodTree method)) return 0;
        String list = signature.substring(signature.indexOf('(') + 1, signature.length() - 1);
        String[] wanted = list.isEmpty() ? new String[0] : list.split(",");
        if (wanted.length != method.getParameters().size()) return -1;
        int likeness = 0;
        for (int i = 0; i < wanted.length; i++) {
            String type = method.getParameters().get(i).getType().toString().replaceAll("<.*>", "");
            if (("." + wanted[i]).endsWith("." + type))
                likeness += 2;
            else if (type.matches("[A-Z](\\[])*") && wanted[i].endsWith(type.substring(1)))
                likeness++;
        }
        return likeness;
    }

    private String copy(String entry, String text) {
        if (cache.isEmpty()) return null;
        try {
            File file = Path.of(cache, "sources", Integer.toHexString(text.hashCode()), entry).toFile();
            Files.createDirectories(file.toPath().getParent());
            if (!file.exists()) Files.writeString(file.toPath(), text);
            file.setReadOnly();
            return file.getPath();
        } catch (IOException unwritable) {
            return null;
        }
    }
}
