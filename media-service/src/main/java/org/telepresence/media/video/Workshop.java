package org.telepresence.media.video;

import org.telepresence.media.video.codec.Encoders;
import org.telepresence.media.video.input.FrameBudget;
import org.telepresence.media.video.overlay.Assets;
import org.telepresence.media.video.work.VideoMetrics;
import org.telepresence.media.video.work.VideoPool;

/** What all rooms of a node share. */
record Workshop(
    VideoPool pool,
    Encoders encoders,
    Assets assets,
    FrameBudget frameBudget,
    VideoMetrics metrics) {}
