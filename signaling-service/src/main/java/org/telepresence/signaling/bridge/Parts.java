package org.telepresence.signaling.bridge;

import org.telepresence.common.node.Node;
import org.telepresence.signaling.control.Actions;
import org.telepresence.signaling.control.InfoActions;
import org.telepresence.signaling.control.StateFeed;
import org.telepresence.signaling.placement.MediaNodes;
import org.telepresence.signaling.placement.Mixers;
import org.telepresence.signaling.state.BridgeStore;
import org.telepresence.signaling.state.Catalog;
import org.telepresence.signaling.state.Secrets;

/** What all the seats of a node share. */
record Parts(
    Node node,
    BridgeStore store,
    Catalog catalog,
    Secrets secrets,
    MediaNodes mediaNodes,
    Mixers mixers,
    Admission admission,
    Actions actions,
    InfoActions infoActions,
    StateFeed feed,
    CallLog log) {}
