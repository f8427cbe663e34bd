package s1ap

// S1AP runs over SCTP, with one PDU in each user message.
const (
	Port = 36412 // the SCTP port
	PPID = 18    // the payload protocol identifier
)
