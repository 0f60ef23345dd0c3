class Main {
    public static void main(String[] args) {
        Shape[] shapes = {new Rectangle(2, 3), new Square(4)};
        for (Shape shape : shapes) System.out.println(shape + " has area " + shape.area());
        System.out.println(((Square) shapes[1]).side());
    }
}

abstract class Shape {
    abstract int area();
}

class Rectangle extends Shape {
    protected final int width, height;
    Rectangle(int width, int height) { this.width = width; this.height = height; }
    int area() { return width * height; }
    public String toString() { return width + "x" + height; }
}

class Square extends Rectangle {
    Square(int side) { super(side, side); }
    int side() { return width; }
    @Override public String toString() { return "the square " + super.toString(); }
}
