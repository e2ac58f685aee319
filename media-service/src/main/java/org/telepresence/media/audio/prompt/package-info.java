/** Spoken prompts and chimes. It reads their files once, at start-up. */
package org.telepresence.media.audio.prompt;
