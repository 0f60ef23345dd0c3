/* Methods go by the object's class; overloads, fields and static methods go by the static type. */
public class Main {
    static String which(Object o) { return "Object"; }
    static String which(A a) { return "A"; }
    static String which(C c) { return "C"; }
    static String which(A[] a) { return "A[]"; }
    static String which(int n) { return "int"; }
    static String pair(A a, B b) { return "AB"; }
    static String pair(A a, A b) { return "AA"; }

    public static void main(String args[]) {
        System.out.println("start");
        C c = new C();
        B b = c;
        A a = b;
        Object o = a;
        System.out.println(which(o) + which(a) + which(b) + which(c) + which(new C[0]) + which(1));
        System.out.println(pair(a, a) + pair(c, c) + pair(null, null) + which(new int[0]));
        System.out.println(a.x + " " + b.x + " " + ((A) c).x + " " + c.both());
        System.out.println(a.name() + a.self().name() + a.kind() + b.kind() + a.reveal());
        System.out.println(a.meet(b) + b.meet(b) + b.meet(a));
        System.out.println(o instanceof B && !(new A() instanceof B) && !(null instanceof A));
        Object grid = new B[2][3], numbers = new int[1];
        System.out.println(grid instanceof A[][] && grid instanceof Object[] && numbers instanceof int[]);
        System.out.println(grid instanceof C[][] || numbers instanceof Object[] || o instanceof String);
        ((A[][]) grid)[1][2] = c;
        System.out.println((true ? c : new A()).name() + (B) null + ((B[][]) grid)[1][2].equals(o));
        System.out.println(A.made + " " + Late.value + " " + new Wide().sum(1, 2, 3, 4, 5, 6, 7, 8));
    }
}

class C extends B {
    { System.out.println("C's initialiser"); }
    String name() { return "c" + super.name(); }
    int both() { return x + super.x + ((A) this).x; }
}

class B extends A {
    int x = 20;
    B() { this(2); System.out.println("B() sees " + x); }
    B(int n) { super(n + 1); x += n; }
    String name() { return "b" + x + super.name(); }
    B self() { return this; }
    static String kind() { return "B"; }
    String secret() { return "B's"; }
    String meet(A other) { return "BA"; }
    String meet(B other) { return "BB"; }
}

class A {
    static int made;
    static { System.out.println("A is set up"); }
    int x = 10;
    A() {}
    A(int n) { made++; x += n; System.out.println("A(int) sees " + name()); }
    String name() { return "a"; }
    A self() { return null; }
    static String kind() { return "A"; }
    private String secret() { return "A's"; }
    String reveal() { return secret(); }
    String meet(A other) { return "AA"; }
}

class Late {
    static int value = A.made + 100;
}

class Wide {
    int sum(int a, int b, int c, int d, int e, int f, int g, int h) { return a + b + c + d + e + f * g - h; }
}
