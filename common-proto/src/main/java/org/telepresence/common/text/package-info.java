/** Keeps users' text plain text wherever it is written. */
package org.telepresence.common.text;
