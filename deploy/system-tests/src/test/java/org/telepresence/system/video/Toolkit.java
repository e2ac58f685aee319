package org.telepresence.system.video;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.telepresence.system.agent.Sdp;
import org.telepresence.system.process.Folders;
import org.telepresence.system.process.Program;
import org.telepresence.system.process.Wait;

/**
 * Another implementation of the payload formats. Senders show moving white stripes on their
 * format's colour, and receivers write numbered PNG files into their folder.
 */
enum Toolkit {
  GSTREAMER {
    @Override
    Program send(Format format, int port) {
      return run(
          Folders.temporary("sender"),
          "gst-launch-1.0 videotestsrc is-live=true pattern=pinwheel horizontal-speed=4 background-color=%d"
                  .formatted(Integer.toUnsignedLong(format.color.getRGB()))
              + " ! video/x-raw,format=I420,width=352,height=288,framerate=10/1,colorimetry=bt601 ! "
              + format.gstreamerSender
              + " pt=%d mtu=1200 ! udpsink host=127.0.0.1 bind-address=127.0.0.1 sync=false port=%d"
                  .formatted(format.payloadType, port));
    }

    @Override
    String parameters(Format format, Program sender) {
      return format.fmtp;
    }

    @Override
    Program receive(Format format, int port) {
      String caps =
          "application/x-rtp,media=video,clock-rate=90000,payload=%d,encoding-name=%s"
              .formatted(format.payloadType, format == Format.THEORA ? "THEORA" : format.encoding);
      return run(
          Folders.temporary("receiver"),
          "gst-launch-1.0 udpsrc address=127.0.0.1 buffer-size=1000000 port=%d caps=%s ! "
                  .formatted(port, caps)
              + format.gstreamerReceiver
              + "  ! videoconvert ! pngenc compression-level=0"
              + " ! multifilesink sync=false max-files=100 location=%05d.png");
    }
  },

  FFMPEG {
    @Override
    Program send(Format format, int port) {
      return run(
          Folders.temporary("sender"),
          "ffmpeg -v warning -re -f lavfi -i color=0x%06x:352x288:10,drawgrid=w=44:h=288:t=22:c=white,scroll=h=0.01,noise=c0s=12"
                  .formatted(format.color.getRGB() & 0xffffff)
              + " -threads 1 -pix_fmt yuv420p -g 10 -b:v 600k "
              + format.ffmpegSender
              + " -payload_type %d -f rtp -sdp_file sender.sdp rtp://127.0.0.1:%d?pkt_size=800&localaddr=127.0.0.1"
                  .formatted(format.payloadType, port));
    }

    /** These senders give their stream's headers in the SDP alone. */
    @Override
    String parameters(Format format, Program sender) {
      if (!List.of(Format.H264_MAIN, Format.MP4V_ES, Format.THEORA).contains(format)) {
        return format.fmtp;
      }
      Path file = sender.folder().resolve("sender.sdp");
      Wait.until("the sender's SDP", () -> file.toFile().length() > 0);
      String headers =
          read(file)
              .replaceFirst(
                  "(?s).*[ ;]((sprop-parameter-sets|config|configuration)=[^;\\s]+).*", "$1");
      return format.fmtp.replace("in_band", "inline") + ";" + headers;
    }

    // FFmpeg takes a Theora configuration only from the SDP, and the bridge's comes in the stream.
    @Override
    Program receive(Format format, int port) {
      if (format == Format.THEORA) {
        return GSTREAMER.receive(format, port);
      }
      Path folder = Folders.temporary("receiver");
      try {
        Files.writeString(
            folder.resolve("in.sdp"), Sdp.describe(1, format.mediaLine(port, format.fmtp)));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      return run(
          folder,
          "ffmpeg -v error -protocol_whitelist file,udp,rtp -localaddr 127.0.0.1 -listen_timeout 120 -analyzeduration 1 -probesize 32"
              + " -threads 1 -i in.sdp -vf fps=3 -threads 1 -compression_level 1 %05d.png");
    }
  };

  abstract Program send(Format format, int port);

  /** The {@code a=fmtp} text for a call with this sender. */
  abstract String parameters(Format format, Program sender);

  abstract Program receive(Format format, int port);

  private static Program run(Path folder, String commandLine) {
    return Program.start(folder, Map.of(), List.of(commandLine.split(" ")));
  }

  static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
