package cbsp

import "fmt"

// A Category is the priority of a CBS message (TS 23.041 clause 9.3.7).
type Category uint8

// The categories.
const (
	CategoryHighPriority       Category = iota // broadcast as soon as possible
	CategoryBackgroundPriority                 // broadcast only in slots that are otherwise free
	CategoryNormalPriority                     // broadcast at the repetition period
)

// String returns "high-priority", "background-priority" or "normal-priority".
func (c Category) String() string {
	return nameOf("Category", uint8(c), "high-priority", "background-priority", "normal-priority")
}

// A ChannelIndicator picks one of a cell's two broadcast channels.
type ChannelIndicator uint8

// The channels.
const (
	ChannelBasic    ChannelIndicator = iota // the CBCH that every handset reads
	ChannelExtended                         // the second CBCH, which is optional
)

// String returns "basic" or "extended".
func (c ChannelIndicator) String() string {
	return nameOf("ChannelIndicator", uint8(c), "basic", "extended")
}

// A BroadcastMessageType tells which service a [Restart] or [Failure] is about.
type BroadcastMessageType uint8

// The services.
const (
	BroadcastCBS       BroadcastMessageType = iota // pages on the CBCH
	BroadcastEmergency                             // ETWS primary notifications
)

// String returns "cbs" or "emergency".
func (t BroadcastMessageType) String() string {
	return nameOf("BroadcastMessageType", uint8(t), "cbs", "emergency")
}

// A RecoveryIndication tells whether cells kept their messages over a restart.
// SABP numbers the two values the other way round.
type RecoveryIndication uint8

// The outcomes of a restart.
const (
	RecoveryIndicationDataAvailable RecoveryIndication = iota // the messages are still held
	RecoveryIndicationDataLost                                // the CBC must write them again
)

// String returns "data-available" or "data-lost".
func (r RecoveryIndication) String() string {
	return nameOf("RecoveryIndication", uint8(r), "data-available", "data-lost")
}

// A CountInfo tells how far a number of completed broadcasts can be trusted.
type CountInfo uint8

// The states of a count.
const (
	CountValid    CountInfo = iota // the count is exact
	CountOverflow                  // the true count is higher
	CountUnknown                   // the count means nothing
)

// String returns "valid", "overflow" or "unknown".
func (i CountInfo) String() string {
	return nameOf("CountInfo", uint8(i), "valid", "overflow", "unknown")
}

// A Cause is why a BSC refused a message, as a whole or for one cell (TS 23.041
// clause 9.3.16).
type Cause uint8

// The causes.
const (
	CauseParameterNotRecognised        Cause = iota // an IE is unknown
	CauseParameterValueInvalid                      // a value is out of range, or the page count is wrong
	CauseMessageReferenceNotIdentified              // no message has this identifier and serial number
	CauseCellIdentityNotValid                       // the BSC has no such cell
	CauseUnrecognisedMessage                        // the message type is unknown
	CauseMissingMandatoryElement                    // an IE is missing
	CauseBSCCapacityExceeded                        // the period or the DRX parameters cannot be met
	CauseCellMemoryExceeded                         // the cell cannot hold another message
	CauseBSCMemoryExceeded                          // the BSC cannot hold another message
	CauseCellBroadcastNotSupported                  // the cell has no broadcast channel
	CauseCellBroadcastNotOperational                // the cell is faulty or in maintenance
	CauseIncompatibleDRXParameter                   // the DRX parameters do not fit the cell
	CauseExtendedChannelNotSupported                // the cell has only the basic channel
	CauseMessageReferenceAlreadyUsed                // the cell already holds this message
	CauseUnspecifiedError                           // none of the others
	CauseLAIOrLACNotValid                           // the BSC has no such location area

	maxCause = CauseLAIOrLACNotValid
)

// String returns the cause in words, such as "cell-memory-exceeded".
func (c Cause) String() string {
	return nameOf("Cause", uint8(c),
		"parameter-not-recognised", "parameter-value-invalid", "message-reference-not-identified",
		"cell-identity-not-valid", "unrecognised-message", "missing-mandatory-element",
		"bsc-capacity-exceeded", "cell-memory-exceeded", "bsc-memory-exceeded",
		"cell-broadcast-not-supported", "cell-broadcast-not-operational", "incompatible-drx-parameter",
		"extended-channel-not-supported", "message-reference-already-used", "unspecified-error",
		"lai-or-lac-not-valid")
}

func nameOf(typeName string, v uint8, names ...string) string {
	if int(v) < len(names) && names[v] != "" {
		return names[v]
	}
	return fmt.Sprintf("%s(%d)", typeName, v)
}
