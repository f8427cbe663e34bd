package sbcap

// SBc-AP runs over SCTP, with one PDU in each user message.
const (
	Port = 29168 // the SCTP port
	PPID = 24    // the payload protocol identifier
)
