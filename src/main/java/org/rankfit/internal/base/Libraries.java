package org.rankfit.internal.base;

/** Finds the libraries that an application may leave out, and that our module therefore does not require. */
public final class Libraries {
    private Libraries() {}

    /** Whether a class is there. If so, our code may use its library from now on, also on the module path. */
    public static boolean link(String className) {
        try {
            Class<?> found = Class.forName(className, false, Libraries.class.getClassLoader());
            Libraries.class.getModule().addReads(found.getModule());
            return true;
        } catch (ClassNotFoundException | NoClassDefFoundError absent) {
            return false;
        }
    }
}
