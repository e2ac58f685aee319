/** The seams between the transport, the two mixers and the recorder. None of them knows another. */
package org.telepresence.media.stream;
