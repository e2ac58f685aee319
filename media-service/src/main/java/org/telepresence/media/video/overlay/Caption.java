package org.telepresence.media.video.overlay;

/**
 * What a person's tile says about them.
 *
 * @param jobTitle empty for none
 */
public record Caption(String name, String jobTitle, boolean muted, boolean talking) {}
