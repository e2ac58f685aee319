/**
 * What can be told about an IP address from its text alone, and which sources are trusted. Never
 * looks up a name.
 */
package org.telepresence.signaling.address;
