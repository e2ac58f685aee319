package org.telepresence.system.phone;

/** A whole received video frame that can be decoded, and when its last packet arrived. */
public record Frame(byte[] data, boolean key, int timestamp, long timeNs) {}
