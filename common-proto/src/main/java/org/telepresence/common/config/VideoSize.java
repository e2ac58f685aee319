package org.telepresence.common.config;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/** A picture's size in pixels. */
public record VideoSize(int width, int height) {
  private static final Map<String, VideoSize> NAMED = named();

  static final ValueType<VideoSize> TYPE =
      new ValueType<>(
          "one of "
              + String.join(", ", NAMED.keySet())
              + ", or WxH with even sides from 64 to 4096",
          VideoSize::parse,
          VideoSize::toString);

  private static Map<String, VideoSize> named() {
    Map<String, VideoSize> sizes = new LinkedHashMap<>();
    sizes.put("sqcif", new VideoSize(128, 96));
    sizes.put("qcif", new VideoSize(176, 144));
    sizes.put("qvga", new VideoSize(320, 240));
    sizes.put("cif", new VideoSize(352, 288));
    sizes.put("hvga", new VideoSize(480, 320));
    sizes.put("vga", new VideoSize(640, 480));
    sizes.put("4cif", new VideoSize(704, 576));
    sizes.put("svga", new VideoSize(800, 600));
    sizes.put("480p", new VideoSize(852, 480));
    sizes.put("720p", new VideoSize(1280, 720));
    sizes.put("16cif", new VideoSize(1408, 1152));
    sizes.put("1080p", new VideoSize(1920, 1080));
    sizes.put("2160p", new VideoSize(3840, 2160));
    return sizes;
  }

  private static VideoSize parse(String text) {
    String name = text.toLowerCase(Locale.ROOT);
    VideoSize named = NAMED.get(name);
    if (named != null) {
      return named;
    }
    String[] sides = name.split("\\s*[x×]\\s*", -1);
    Values.require(sides.length == 2);
    int width = Values.parseInt(sides[0], 64, 4096);
    int height = Values.parseInt(sides[1], 64, 4096);
    Values.require(width % 2 == 0 && height % 2 == 0);
    return new VideoSize(width, height);
  }

  @Override
  public String toString() {
    return width + "x" + height;
  }
}
