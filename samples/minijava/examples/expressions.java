class Main {
    static int p(int n) { System.out.print(n); return n; }
    static boolean q(boolean b) { System.out.print(b ? "T" : "F"); return b; }
    static void show(int[] all) {
        for (int i = 0; i < all.length; i++) System.out.print((i > 0 ? " " : "") + all[i]);
        System.out.println();
    }

    static int firstSquareAbove(int n) {
        int root;
        for (root = 0; ; root++) if (root * root > n) return root * root;
    }

    public static void main(String[] args) {
        int a = 7, b = -2, max = 2147483647, min = -2147483648;
        // Casts and parentheses, declarations and elements.
        Main[] m; Main n[] = new Main[1], o = (Main) (n)[0];
        n[0] = (o);
        show(new int[] {(a) - b, (int) - b, (a) + (b) * (a), -(a), - -a, (int) (a) + 1, args.length});
        show(new int[] {max + 1, min - 1, max * max, min / -1, min % -1, -min, a / b, a % b, b / 2, -a % 4});
        show(new int[] {a << 30, a << 33, b >> 1, b >>> 1, b >>> 32, ~a, a & b, a | b, a ^ b, 1 << a + b});
        show(new int[] {0xFFFFFFFF, 017, 0b101, 1_000, 2147483647 + 1, Math.max(a, b), Integer.MIN_VALUE});
        int i = 1;
        int[] cells = {p(1) + p(2) * p(3), i++ + i++ * i--, i, (i = 5) + i, i += i++};
        cells[i = 1] = i = 3;
        cells[p(2)] += cells[p(0)]--;
        cells[4] <<= 2;
        show(cells);
        System.out.println(q(true) && q(false) && q(true) || q(false) | q(true) ^ !q(true) & q(false));
        System.out.println(1 + 2 + "a" + 1 + 2 + true + null + (1 < 2 == true) + "\t\"\\\101\u0042");
        String s = null, t = "ab";
        s += 1;
        System.out.println(s + (t == "ab") + (t + "" == t) + t.equals("a" + t.length() / 2) + t.hashCode());
        System.out.println("\u00e9\uD83D\uDE00".length() + " " + "\uD83D\uDE00".hashCode() + " " + t.compareTo("b"));
        boolean[][] table = new boolean[3][];
        table[1] = new boolean[] {true, false,};
        int sum = 0, found;
        do { if (++sum % 2 == 0) continue; sum *= 3; } while (sum < 50);
        while (true) { if (sum-- % 7 == 0) { found = sum; break; } }
        for (int x = 0, y = 9; x < y; x++, y--) if (x > 0) if (x > 3) sum = -sum; else sum += y;
        System.out.println(table[0] == null && table[1][0] ? found + " " + sum + " " + firstSquareAbove(50) : "no");
    }
}
