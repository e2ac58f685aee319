/** Real SIP clients from Debian, set up to stay on loopback and to need no sound card or screen. */
package org.telepresence.system.peers;
