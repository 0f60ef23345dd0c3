import java.io.OutputStream;
import javax.tools.ToolProvider;

/** Prints, for each file, whether `javac` accepts it. One process is much quicker than many. */
class Verdicts {
    public static void main(String[] files) {
        OutputStream quiet = OutputStream.nullOutputStream();
        for (String file : files)
            System.out.println(ToolProvider.getSystemJavaCompiler().run(null, quiet, quiet, file) == 0);
    }
}
