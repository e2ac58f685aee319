/**
 * Headless browsers as callers, and the tests of the web client that use them. What a browser
 * receives is judged by the pixels and the sound that its page plays.
 */
package org.telepresence.system.browser;
