/** Joins a node to the cluster: Hazelcast for membership and maps, and the encrypted event bus. */
package org.telepresence.common.cluster;
