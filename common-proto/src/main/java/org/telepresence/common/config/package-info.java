/**
 * Typed settings: the keys, their values and the configuration file's parser. Touches no socket.
 */
package org.telepresence.common.config;
