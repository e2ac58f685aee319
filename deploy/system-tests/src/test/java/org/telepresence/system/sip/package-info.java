/** SIP as endpoints and proxies meet it: transports, limits, registration and dial-out. */
package org.telepresence.system.sip;
