package cbsp

import "github.com/cbcodec/cbcodec/wire"

// A messageType is the first octet of a PDU.
type messageType = uint8

const (
	typeWriteReplace messageType = iota + 1
	typeWriteReplaceComplete
	typeWriteReplaceFailure
	typeKill
	typeKillComplete
	typeKillFailure
	typeLoadQuery
	typeLoadQueryComplete
	typeLoadQueryFailure
	typeMessageStatusQuery
	typeMessageStatusQueryComplete
	typeMessageStatusQueryFailure
	typeSetDRX
	typeSetDRXComplete
	typeSetDRXFailure
	typeReset
	typeResetComplete
	typeResetFailure
	typeRestart
	typeFailure
	typeErrorIndication
	typeKeepAlive
	typeKeepAliveComplete
	typeLimit
)

func knownType(t messageType) bool { return t-1 < typeLimit-1 }

// A message is any but Opaque.
//
// Each lists its IEs three times, in the standard order: AppendBinary and decode
// run straight through them for ordinary traffic, and fields describes them for
// everything else. To add an IE, give it an entry in ieSpecs and a line in each.
type message interface {
	wire.Message
	messageType() messageType
	extra() *wire.Extra
	fields() []field
	// decode reads a body and clears Extra. It reports whether the body is
	// ordinary, which means that the fields alone encode to it.
	decode(body []byte) bool
}

// newMessage returns an empty message of a known type.
func newMessage(t messageType) message {
	switch t {
	case typeWriteReplace:
		return new(WriteReplace)
	case typeWriteReplaceComplete:
		return new(WriteReplaceComplete)
	case typeWriteReplaceFailure:
		return new(WriteReplaceFailure)
	case typeKill:
		return new(Kill)
	case typeKillComplete:
		return new(KillComplete)
	case typeKillFailure:
		return new(KillFailure)
	case typeLoadQuery:
		return new(LoadQuery)
	case typeLoadQueryComplete:
		return new(LoadQueryComplete)
	case typeLoadQueryFailure:
		return new(LoadQueryFailure)
	case typeMessageStatusQuery:
		return new(MessageStatusQuery)
	case typeMessageStatusQueryComplete:
		return new(MessageStatusQueryComplete)
	case typeMessageStatusQueryFailure:
		return new(MessageStatusQueryFailure)
	case typeSetDRX:
		return new(SetDRX)
	case typeSetDRXComplete:
		return new(SetDRXComplete)
	case typeSetDRXFailure:
		return new(SetDRXFailure)
	case typeReset:
		return new(Reset)
	case typeResetComplete:
		return new(ResetComplete)
	case typeResetFailure:
		return new(ResetFailure)
	case typeRestart:
		return new(Restart)
	case typeFailure:
		return new(Failure)
	case typeErrorIndication:
		return new(ErrorIndication)
	case typeKeepAlive:
		return new(KeepAlive)
	case typeKeepAliveComplete:
		return new(KeepAliveComplete)
	}
	return nil
}
