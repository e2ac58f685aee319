package org.telepresence.launcher;

import java.util.Locale;
import org.telepresence.common.node.Node;
import org.telepresence.common.node.Service;
import org.telepresence.media.MediaService;
import org.telepresence.presentation.PresentationService;
import org.telepresence.signaling.SignalingService;

/** The services that a process can run, in the order in which they drain. */
enum Role {
  SIGNALING,
  PRESENTATION,
  MEDIA;

  Service create(Node node) {
    return switch (this) {
      case SIGNALING -> new SignalingService(node);
      case PRESENTATION -> new PresentationService(node);
      case MEDIA -> new MediaService(node);
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
