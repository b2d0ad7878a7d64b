package io.cdfconnect.sandbox;

import io.cdfconnect.sandbox.io.Disk;
import io.cdfconnect.sandbox.process.JavaCommand;
import io.cdfconnect.sandbox.process.Tool;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The jars of a broker, worker or converter, in Maven's local repository. */
public final class Artifacts {
  private static final Path POM = Checkout.ROOT.resolve("sandbox/runtime/pom.xml");
  private static final Path CACHE = Checkout.ROOT.resolve("sandbox/target/runtime");

  private Artifacts() {}

  /**
   * Asks Maven the first time, which downloads what is missing, and remembers the answer.
   *
   * @param profile one in sandbox/runtime/pom.xml
   */
  public static List<Path> of(String profile, String version) {
    Path file = CACHE.resolve(profile + "-" + version + ".classpath");
    if (file.toFile().lastModified() < POM.toFile().lastModified()
        || !read(file).stream().allMatch(Files::exists)) {
      // Maven leaves the file's time alone when the content is the same.
      Disk.delete(file);
      Tool.run(
          new ProcessBuilder(
                  Checkout.ROOT.resolve(File.separatorChar == '/' ? "mvnw" : "mvnw.cmd").toString(),
                  "--batch-mode",
                  "--quiet",
                  "--file=" + POM,
                  "--activate-profiles=" + profile,
                  "-Druntime.version=" + version,
                  "-Dmdep.outputFile=" + file)
              .directory(Checkout.ROOT.toFile()));
    }
    return read(file);
  }

  private static List<Path> read(Path file) {
    return JavaCommand.parseClasspath(Disk.read(file));
  }
}
