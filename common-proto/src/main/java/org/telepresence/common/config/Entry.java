package org.telepresence.common.config;

/**
 * One {@code key = value}, from the file, the environment or the command line.
 *
 * @param origin where it stands, such as "telepresence.cfg:12"
 * @param key in lower case
 */
record Entry(String origin, String key, String value) {}
