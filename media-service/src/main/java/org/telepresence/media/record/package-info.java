/**
 * Records a bridge's mix to a file. The mixers only copy into its bounded queue; encoding and the
 * disk belong to one thread for each recording.
 */
package org.telepresence.media.record;
