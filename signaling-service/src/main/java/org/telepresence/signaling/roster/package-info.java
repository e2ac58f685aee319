/**
 * The conference event package (RFC 4575): tells a bridge's own members who is in it. Reads bridge
 * records and never changes them.
 */
package org.telepresence.signaling.roster;
