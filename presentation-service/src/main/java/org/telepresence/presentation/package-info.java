/**
 * The presentation role: keeps uploaded decks and sends their pages to media nodes. Its state lives
 * on one event loop, and documents are only ever parsed in child processes.
 */
package org.telepresence.presentation;
