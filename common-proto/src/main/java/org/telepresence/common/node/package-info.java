/** What every node needs to start: its context, the contract of a service, and its health port. */
package org.telepresence.common.node;
