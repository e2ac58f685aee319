/** This node's certificate and key, for TLS and DTLS. Reads PEM files and the state folder. */
package org.telepresence.common.tls;
