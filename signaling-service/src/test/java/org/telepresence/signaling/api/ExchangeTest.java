package org.telepresence.signaling.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.FloatRange;
import org.telepresence.common.media.Participant;

class ExchangeTest {
  @Property(seed = "1", tries = 300)
  void anyBytesAreRefusedOrRead(@ForAll byte[] body) {
    assertThatCode(() -> ExchangeFuzz.fuzzerTestOneInput(body)).doesNotThrowAnyException();
  }

  @Property(seed = "2", tries = 300)
  void anyValueIsRefusedOrRead(@ForAll("values") String value) {
    byte[] body = ("{\"a\":" + value + "}").getBytes(UTF_8);
    assertThatCode(() -> ExchangeFuzz.fuzzerTestOneInput(body)).doesNotThrowAnyException();
  }

  @Property(seed = "3", tries = 100)
  void aPositionSurvivesTheRoundTrip(@ForAll @FloatRange(min = -10_000, max = 10_000) float x) {
    byte[] body = JsonObject.of("a", JsonArray.of(x, 0, 1)).toBuffer().getBytes();
    assertThat(Exchange.parse(body).positionOrNull("a")).isEqualTo(new Participant.Vector(x, 0, 1));
  }

  @Provide
  Arbitrary<String> values() {
    Arbitrary<String> plain =
        Arbitraries.of(
            "null", "true", "1", "-0.5", "1e999", "99999999999999999999", "\"grid\"", "{}", "[]");
    return Arbitraries.oneOf(
        plain, plain.list().ofMaxSize(4).map(items -> "[" + String.join(",", items) + "]"));
  }
}
