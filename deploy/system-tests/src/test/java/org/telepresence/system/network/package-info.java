/** Encryption, ICE and bad networks, as callers meet them on the running product. */
package org.telepresence.system.network;
