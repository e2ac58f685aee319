package org.telepresence.presentation.office;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Becomes LibreOffice, able to read the system's files and its scratch folder and nothing else.
 * LibreOffice's own setting against links is not enough: with it, 7.4 still shows any local picture
 * that an OpenDocument file names.
 */
public final class SandboxMain {
  private static final List<String> SYSTEM =
      List.of(
          "/bin",
          "/lib",
          "/lib64",
          "/usr",
          "/proc",
          "/sys",
          "/dev/random",
          "/dev/urandom",
          "/var/cache/fontconfig",
          "/var/lib/libreoffice",
          "/var/spool/libreoffice");
  private static final List<String> USER_FONTS =
      List.of(".fonts", ".local/share/fonts", ".cache/fontconfig");

  private SandboxMain() {}

  /** The arguments are the scratch folder, the program's real path, and its options. */
  public static void main(String[] args) throws IOException {
    Path program = Path.of(args[1]);
    List<Path> readable = new ArrayList<>(List.of(program));
    SYSTEM.forEach(path -> readable.add(Path.of(path)));
    USER_FONTS.forEach(path -> readable.add(Path.of(System.getProperty("user.home"), path)));
    try (Stream<Path> configuration = Files.list(Path.of("/etc"))) {
      configuration
          .filter(path -> !path.toString().matches("/etc/(telepresence.*|letsencrypt|pki|ssl)"))
          .forEach(readable::add);
    }
    if (Files.exists(program.resolveSibling("soffice.bin"))) {
      readable.add(program.resolveSibling("..").normalize());
    }
    List<Path> writable = List.of(Path.of(args[0]), Path.of("/dev/null"));
    new Landlock().exec(readable, writable, List.of(args).subList(1, args.length));
  }
}
