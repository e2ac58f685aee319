/**
 * Running a meeting: the actions that INFO, the keypad and the API share, and the state and events
 * that clients see. Changes records; knows nothing of SIP or HTTP.
 */
package org.telepresence.signaling.control;
