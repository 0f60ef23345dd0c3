// Allocates far more than it keeps, so the collector runs many times.
class Main {
    public static void main(String[] args) {
        Tree kept = Tree.full(14);
        Tree[] recent = new Tree[1000];
        int[] totals = new int[5000];
        String text = "";
        for (int round = 0; round < 3000; round++) {
            recent[round % recent.length] = Tree.full(round % 9);
            int[] copy = new int[totals.length + round % 3];
            for (int i = 0; i < 5000; i++) copy[i] += totals[i] + i;
            totals = copy;
            text = text + round;
        }
        int size = kept.size();
        for (Tree tree : recent) size += tree.size();
        System.out.println(size + " " + totals[4999] + " " + text.hashCode());
    }
}

class Tree {
    int size() { return 0; }
    static Tree full(int depth) { return depth == 0 ? new Tree() : new Fork(full(depth - 1), full(depth - 1)); }
}

class Fork extends Tree {
    private Tree left, right;
    Fork(Tree l, Tree r) { left = l; right = r; }
    int size() { return left.size() + 1 + right.size(); }
}
