package org.telepresence.system.browser;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.sound.sampled.AudioFileFormat;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import org.telepresence.system.av.Scene;
import org.telepresence.system.av.Sound;
import org.telepresence.system.process.Folders;
import org.telepresence.system.process.Io;

/** Writes the files that Chromium plays in a loop in place of a camera and a microphone. */
final class FakeDevices {
  private static final int FPS = 15;
  private static final int SAMPLE_RATE = 48_000;
  private static final int SECONDS = 10;

  private FakeDevices() {}

  /** One second of a scene as YUV4MPEG2, in the limited range of BT.601. */
  static Path camera(Scene scene) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (int frame = 0; frame < FPS; frame++) {
      BufferedImage image = scene.paint(frame, frame * 1_000_000_000L / FPS);
      if (frame == 0) {
        String header =
            "YUV4MPEG2 W%d H%d F%d:1 Ip A1:1 C420jpeg\n"
                .formatted(image.getWidth(), image.getHeight(), FPS);
        out.writeBytes(header.getBytes(US_ASCII));
      }
      out.writeBytes("FRAME\n".getBytes(US_ASCII));
      out.writeBytes(plane(image, 1, 16, 0.257, 0.504, 0.098));
      out.writeBytes(plane(image, 2, 128, -0.148, -0.291, 0.439));
      out.writeBytes(plane(image, 2, 128, 0.439, -0.368, -0.071));
    }
    return Io.get(
        () -> Files.write(Folders.temporary("camera").resolve("camera.y4m"), out.toByteArray()));
  }

  static Path microphone(Sound sound) {
    short[] samples = sound.sample(0, SAMPLE_RATE, 1, SECONDS * SAMPLE_RATE);
    ByteBuffer bytes = ByteBuffer.allocate(2 * samples.length);
    bytes.asShortBuffer().put(samples);
    AudioFormat format = new AudioFormat(SAMPLE_RATE, 16, 1, true, true);
    AudioInputStream in =
        new AudioInputStream(new ByteArrayInputStream(bytes.array()), format, samples.length);
    Path file = Folders.temporary("microphone").resolve("microphone.wav");
    Io.run(() -> AudioSystem.write(in, AudioFileFormat.Type.WAVE, file.toFile()));
    return file;
  }

  private static byte[] plane(
      BufferedImage image, int step, int offset, double red, double green, double blue) {
    int width = image.getWidth() / step;
    byte[] plane = new byte[width * (image.getHeight() / step)];
    for (int i = 0; i < plane.length; i++) {
      Color color = new Color(image.getRGB(i % width * step, i / width * step));
      plane[i] =
          (byte)
              Math.round(
                  offset
                      + red * color.getRed()
                      + green * color.getGreen()
                      + blue * color.getBlue());
    }
    return plane;
  }
}
