/** Measures the delay of sound and picture through the bridge, and how far apart they come out. */
package org.telepresence.system.timing;
