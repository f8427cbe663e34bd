package ngap

// NGAP runs over SCTP, with one PDU in each user message.
const (
	Port = 38412 // the SCTP port
	PPID = 60    // the payload protocol identifier
)
