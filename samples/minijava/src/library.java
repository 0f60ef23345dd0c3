// The classes that every program starts with. The compiler expects the first two in this order.
// A native method `m` of class `C` is the function `java_C_m` of `library.c`.

class Object {
    public boolean equals(Object other) { return this == other; }
    public native int hashCode();
    public String toString() { return describe(hashCode()); }
    private native String describe(int hash);
}

final class String {
    private String() {}
    public native int length();
    public native int hashCode();
    public native int compareTo(String other);
    public native String concat(String other);
    public boolean isEmpty() { return length() == 0; }
    public String toString() { return this; }
    public boolean equals(Object other) {
        return other instanceof String && compareTo((String) other) == 0;
    }
    public static native String valueOf(int number);
    public static String valueOf(boolean truth) { return truth ? "true" : "false"; }
    public static String valueOf(Object object) {
        String text = object == null ? null : object.toString();
        return text == null ? "null" : text;
    }
}

final class PrintStream {
    private native void write(String text);
    public void print(int number) { write(String.valueOf(number)); }
    public void print(boolean truth) { write(String.valueOf(truth)); }
    public void print(Object object) { write(String.valueOf(object)); }
    public void println() { write("\n"); }
    public void println(int number) { print(number); println(); }
    public void println(boolean truth) { print(truth); println(); }
    public void println(Object object) { print(object); println(); }
}

final class System {
    public static final PrintStream out = new PrintStream();
    public static native void exit(int status);
}

final class Integer {
    public static final int MIN_VALUE = -2147483648, MAX_VALUE = 2147483647;
    public static String toString(int number) { return String.valueOf(number); }
}

final class Math {
    public static int abs(int a) { return a < 0 ? -a : a; }
    public static int min(int a, int b) { return a < b ? a : b; }
    public static int max(int a, int b) { return a > b ? a : b; }
}
