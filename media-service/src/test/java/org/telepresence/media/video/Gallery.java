package org.telepresence.media.video;

import static org.telepresence.media.video.fixture.Formats.VP8;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.awt.Color;
import java.awt.Font;
import java.awt.GradientPaint;
import java.awt.Graphics2D;
import java.awt.Image;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import javax.imageio.ImageIO;
import org.telepresence.common.media.BridgePlan;
import org.telepresence.common.media.Layout;
import org.telepresence.common.media.Participant;
import org.telepresence.common.node.Heap;
import org.telepresence.media.stream.LipSync;
import org.telepresence.media.video.fixture.Camera;
import org.telepresence.media.video.fixture.FakeLink;
import org.telepresence.media.video.fixture.Formats;
import org.telepresence.media.video.fixture.Pixels;
import org.telepresence.media.video.picture.Rect;
import org.telepresence.media.video.picture.Sprite;

/** Renders the pictures of docs/video.md with the real mixer, into the folder that it is given. */
public final class Gallery {
  private static final List<String> NAMES =
      List.of(
          "Main office",
          "Salle de réunion",
          "東京オフィス",
          "Desk phone 204",
          "Mobile",
          "غرفة الاجتماعات",
          "Переговорная",
          "दिल्ली कार्यालय",
          "A room whose name is far too long for any tile of the picture",
          "Lab",
          "서울 사무소",
          "Reception",
          "Αθήνα",
          "ห้องประชุม",
          "Workshop",
          "חדר ישיבות");

  private final VideoEngine engine =
      new VideoEngine(
          Formats.settings(""), Heap.alone(1 << 30), new SimpleMeterRegistry(), line -> {});

  private Gallery() {}

  public static void main(String[] arguments) throws IOException {
    Path folder = Files.createDirectories(Path.of(arguments[0]));
    Gallery gallery = new Gallery();
    for (Layout layout : Layout.values()) {
      List<BufferedImage> shots =
          List.of(1, 2, 5, 16).stream()
              .map(count -> gallery.shoot(layout, count, "", room -> {}))
              .toList();
      save(shots, folder.resolve("layout-" + layout.name().toLowerCase(Locale.ROOT) + ".jpg"));
    }
    List<String> card = List.of("Enter the PIN", "Use the keypad, then press #");
    save(
        List.of(
            gallery.shoot(Layout.SPEAKER, 5, "", room -> room.showSlide(slide()).join()),
            gallery.shoot(Layout.GRID, 60, "", room -> {}),
            gallery.shoot(
                Layout.GRID,
                4,
                "overlay-copyright-text=© Example Ltd",
                room -> room.apply(plan(Layout.GRID, true, List.of()))),
            gallery.shoot(Layout.GRID, 1, "", room -> room.apply(plan(Layout.GRID, false, card)))),
        folder.resolve("video-features.jpg"));
    gallery.engine.close();
  }

  private BufferedImage shoot(
      Layout layout, int count, String settings, Consumer<VideoRoom> extra) {
    try (VideoRoom room =
        engine.open(Formats.settings("video-mixed-size=720p;" + settings), new RoomEvents())) {
      room.setTap((canvas, timeNs) -> {});
      room.apply(plan(layout, false, List.of()));
      for (int i = 0; i < count; i++) {
        FakeLink link = new FakeLink();
        VideoMember member = room.join("leg" + i, link, new FakeLink(), new LipSync());
        boolean hasCamera = i % 8 != 3 && i < 16;
        member.configure(hasCamera ? Formats.plan(VP8, false, true) : null, null);
        String name = i < NAMES.size() ? NAMES.get(i) : "Room " + (i + 1);
        member.update(
            new Participant(name, i == 0 ? "Second floor" : "", i % 5 == 2, false, 1, null, null));
        if (hasCamera) {
          film(i, link);
        }
      }
      room.setSpeaker("leg0");
      room.setTalking(List.of("leg0"));
      extra.accept(room);
      room.snapshot().join();
      return Pixels.read(room.snapshot().join());
    }
  }

  /** A figure before a wall; the fifth caller holds a phone upright. */
  private static void film(int index, FakeLink link) {
    Rect size =
        index == 4 ? Rect.of(360, 640) : index == 0 ? Rect.of(1280, 720) : Rect.of(640, 360);
    float hue = 0.58f + index * 0.137f;
    int unit = size.height() / 12;
    int centre = size.width() / 2;
    Sprite figure =
        new Sprite(
            size,
            graphics -> {
              graphics.setPaint(
                  new GradientPaint(
                      0,
                      0,
                      Color.getHSBColor(hue, 0.22f, 0.9f),
                      0,
                      size.height(),
                      Color.getHSBColor(hue, 0.4f, 0.62f)));
              graphics.fillRect(0, 0, size.width(), size.height());
              graphics.setColor(Color.getHSBColor(hue, 0.45f, 0.36f));
              graphics.fillOval(centre - 2 * unit, 3 * unit, 4 * unit, 4 * unit);
              graphics.fillOval(centre - 4 * unit, 7 * unit + unit / 2, 8 * unit, 10 * unit);
            });
    try (Camera camera = new Camera(VP8, size.width(), size.height(), 4_000_000)) {
      figure.blend(camera.picture(), size);
      link.receive(camera.shoot(true));
    }
  }

  private static byte[] slide() {
    BufferedImage image = new BufferedImage(1280, 720, BufferedImage.TYPE_INT_RGB);
    Graphics2D graphics = image.createGraphics();
    graphics.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    graphics.fillRect(0, 0, 1280, 720);
    graphics.setColor(new Color(0x1d3557));
    int y = 40;
    for (int size : new int[] {72, 48, 36, 24, 18}) {
      graphics.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, size));
      y += 2 * size + 20;
      graphics.drawString("A slide with " + size + "-pixel text", 100, y);
    }
    return Pixels.jpeg(image);
  }

  private static BridgePlan plan(Layout layout, boolean recording, List<String> card) {
    return new BridgePlan("1", 1, Map.of(), layout, null, recording, card);
  }

  /** Four pictures on one sheet. */
  private static void save(List<BufferedImage> shots, Path file) throws IOException {
    int width = Integer.getInteger("gallery.width", 640);
    int height = width * 9 / 16;
    BufferedImage sheet =
        new BufferedImage(2 * width + 8, 2 * height + 8, BufferedImage.TYPE_INT_RGB);
    Graphics2D graphics = sheet.createGraphics();
    graphics.fillRect(0, 0, sheet.getWidth(), sheet.getHeight());
    for (int i = 0; i < shots.size(); i++) {
      Image small = shots.get(i).getScaledInstance(width, height, Image.SCALE_AREA_AVERAGING);
      graphics.drawImage(small, i % 2 * (width + 8), i / 2 * (height + 8), null);
    }
    ImageIO.write(sheet, "jpeg", file.toFile());
  }
}
