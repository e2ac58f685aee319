/**
 * Places voices around the listener with OpenAL Soft's HRTF. It owns its loopback devices and needs
 * no sound card.
 */
package org.telepresence.media.audio.spatial;
