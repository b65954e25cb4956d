package dev.chorda.commonsmath;

import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.SimpleRemapper;

/** Loads a published library's classes with class names changed in them, as its authors would in their source. */
final class Swapped extends ClassLoader {
    private final String prefix;
    private final SimpleRemapper swap;

    /** Takes the beginning of the names of the classes to change. */
    Swapped(String prefix, Map<Class<?>, Class<?>> replacements) {
        super(Swapped.class.getClassLoader());
        this.prefix = prefix;
        Map<String, String> names = new HashMap<>();
        replacements.forEach((stock, ours) -> names.put(Type.getInternalName(stock), Type.getInternalName(ours)));
        swap = new SimpleRemapper(names);
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        Class<?> known = name.startsWith(prefix) ? findLoadedClass(name) : super.loadClass(name, resolve);
        if (known != null) {
            return known;
        }
        try (InputStream original = Objects.requireNonNull(getResourceAsStream(name.replace('.', '/') + ".class"))) {
            ClassWriter changed = new ClassWriter(0);
            new ClassReader(original).accept(new ClassRemapper(changed, swap), 0);
            byte[] bytes = changed.toByteArray();
            return defineClass(name, bytes, 0, bytes.length);
        } catch (IOException unreadable) {
            throw new ClassNotFoundException(name, unreadable);
        }
    }
}
