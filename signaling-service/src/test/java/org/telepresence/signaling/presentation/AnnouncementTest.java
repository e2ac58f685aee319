package org.telepresence.signaling.presentation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.vertx.core.json.JsonObject;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class AnnouncementTest {
  private static JsonObject minimal() {
    return JsonObject.of("action", "req_presentation_upload", "name", "a.ppt", "user_id", "bob");
  }

  @Test
  void takesNumbersAndEmptyFieldsAsOldClientsSendThem() {
    JsonObject json = minimal().put("bridge_id", 10).put("bridge_pin", "").put("size", 5);
    assertThat(Announcement.parse(json.put("type", "any/thing").toBuffer()))
        .isEqualTo(new Announcement("a.ppt", "bob", "10", null, 5));
  }

  @Test
  void aFaultNamesItsField() {
    for (String field : new String[] {"action", "name", "user_id", "size", "bridge_pin"}) {
      assertThatThrownBy(() -> Announcement.parse(minimal().put(field, true).toBuffer()))
          .hasMessageStartingWith(field + ":");
    }
  }

  @Test
  void aLongNameKeepsItsExtension() {
    assertThat(Announcement.shownName("😀".repeat(300) + "\n.txt"))
        .endsWith("😀 .txt")
        .matches(name -> name.codePointCount(0, name.length()) == 100);
  }

  @Property(seed = "1", tries = 200)
  void takesAnyBytes(@ForAll byte[] data) {
    AnnouncementFuzz.fuzzerTestOneInput(data);
  }

  @Property(seed = "1", tries = 300)
  void takesADamagedAnnouncement(@ForAll @IntRange(max = 200) int at, @ForAll byte damage) {
    byte[] data = minimal().put("size", 12).toBuffer().getBytes();
    data[at % data.length] = damage;
    AnnouncementFuzz.fuzzerTestOneInput(data);
  }
}
