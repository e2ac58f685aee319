package org.telepresence.presentation.render;

import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import javax.imageio.ImageIO;
import org.apache.pdfbox.pdmodel.encryption.InvalidPasswordException;

/** The renderer's process. It ends with its standard input, even in the middle of a page. */
public final class RenderMain {
  private static final int MAX_OPEN = 4;

  private final Map<Document, PageSource> open = new LinkedHashMap<>();
  private final DataOutputStream replies =
      new DataOutputStream(new BufferedOutputStream(new FileOutputStream(FileDescriptor.out)));

  private RenderMain() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    System.setOut(System.err);
    ImageIO.setUseCache(false);
    BlockingQueue<Request> requests = new LinkedBlockingQueue<>();
    Thread reader = new Thread(() -> read(requests), "requests");
    reader.setDaemon(true);
    reader.start();

    RenderMain main = new RenderMain();
    try (PageSource sample = PdfPages.sample()) {
      main.reply(Jpeg.encode(sample.draw(0, 640, 360)));
    }
    while (true) {
      main.answer(requests.take());
    }
  }

  private static void read(BlockingQueue<Request> requests) {
    DataInputStream in = new DataInputStream(System.in);
    try {
      while (true) {
        requests.add(Request.readFrom(in));
      }
    } catch (IOException serviceGone) {
      Runtime.getRuntime().halt(0);
    }
  }

  private void answer(Request request) throws IOException {
    try {
      reply(perform(request));
    } catch (InvalidPasswordException e) {
      refuse("the document is protected by a password");
    } catch (IOException | RuntimeException | StackOverflowError e) {
      refuse("the document is damaged");
    }
  }

  private byte[] perform(Request request) throws IOException {
    Document document = request.document();
    return switch (request.action()) {
      case COUNT -> ByteBuffer.allocate(Integer.BYTES).putInt(source(document).count()).array();
      case RENDER ->
          Jpeg.encode(source(document).draw(request.page(), request.width(), request.height()));
      case FORGET -> {
        forget(document);
        yield new byte[0];
      }
    };
  }

  private PageSource source(Document document) throws IOException {
    PageSource source = open.remove(document);
    if (source == null) {
      if (open.size() == MAX_OPEN) {
        forget(open.keySet().iterator().next());
      }
      source = document.pdf() ? PdfPages.open(document.file()) : new ImagePages(document.file());
    }
    open.put(document, source);
    return source;
  }

  private void forget(Document document) throws IOException {
    PageSource source = open.remove(document);
    if (source != null) {
      source.close();
    }
  }

  private void reply(byte[] bytes) throws IOException {
    replies.writeBoolean(true);
    replies.writeInt(bytes.length);
    replies.write(bytes);
    replies.flush();
  }

  private void refuse(String reason) throws IOException {
    replies.writeBoolean(false);
    replies.writeUTF(reason);
    replies.flush();
  }
}
