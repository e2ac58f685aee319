package org.telepresence.common.tls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.telepresence.common.config.Settings;
import org.telepresence.common.node.StartupException;

class IdentityTest {
  @TempDir Path folder;

  private void openssl(String arguments) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(("openssl " + arguments).split(" "))
            .directory(folder.toFile())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    assertThat(process.waitFor()).isZero();
  }

  private Identity load(String key, String certificate) {
    return Identity.load(
        Settings.defaults()
            .with(
                Map.of(
                    "ssl-private-key", folder.resolve(key).toString(),
                    "ssl-public-key", folder.resolve(certificate).toString())));
  }

  @Test
  void theSelfSignedCertificateIsMadeOnceAndPrivate() throws IOException {
    Settings settings =
        Settings.defaults().with(Map.of("state-folder", folder.resolve("state").toString()));

    assertThat(Identity.load(settings).chain()).isEqualTo(Identity.load(settings).chain());
    assertThat(Files.getPosixFilePermissions(folder.resolve("state/self-signed.pem")))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
  }

  @Test
  void readsWhatOpensslWritesAndNamesWhatIsWrong() throws Exception {
    openssl("ecparam -name prime256v1 -genkey -out ec.key");
    openssl("req -x509 -key ec.key -subj /CN=ec -out ec.crt");
    openssl("genrsa -traditional -out rsa.key 2048");
    openssl("req -x509 -key rsa.key -subj /CN=rsa -out rsa.crt");
    openssl("pkey -in rsa.key -aes128 -passout pass:word -out locked.key");
    Files.writeString(
        folder.resolve("both.pem"),
        Files.readString(folder.resolve("rsa.crt")) + Files.readString(folder.resolve("rsa.key")));

    assertThat(load("ec.key", "ec.crt")).hasToString("CN=ec");
    assertThat(load("both.pem", "both.pem")).hasToString("CN=rsa");
    assertThatThrownBy(() -> load("ec.key", "rsa.crt"))
        .isInstanceOf(StartupException.class)
        .hasMessageContaining("does not belong");
    assertThatThrownBy(() -> load("locked.key", "rsa.crt")).hasMessageContaining("passphrase");
    assertThatThrownBy(() -> load("rsa.key", "rsa.key")).hasMessageContaining("no certificate");
    assertThatThrownBy(() -> load("absent.key", "rsa.crt")).hasMessageContaining("absent.key");
  }
}
