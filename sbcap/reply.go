package sbcap

import (
	"github.com/cbcodec/cbcodec/internal/percodec"
	"github.com/cbcodec/cbcodec/wire"
)

var causes = [...]Cause{
	percodec.TransferSyntax:       CauseTransferSyntaxError,
	percodec.AbstractSyntaxReject: CauseAbstractSyntaxErrorReject,
	percodec.AbstractSyntaxNotify: CauseAbstractSyntaxErrorIgnoreAndNotify,
	percodec.ReceiverState:        CauseMessageNotCompatibleWithReceiverState,
	percodec.Semantic:             CauseSemanticError,
	percodec.FalselyConstructed:   CauseAbstractSyntaxErrorFalselyConstructedMessage,
	percodec.Unspecified:          CauseUnspecifiedError,
}

// response returns the request's own answer, or nil. The same message accepts
// and refuses: its cause tells which.
func response(request wire.Message, a percodec.Answer) wire.Message {
	if a.Lacks(idMessageIdentifier, idSerialNumber) {
		return nil
	}
	cause := causes[a.Cause]
	if a.Proceed {
		cause = CauseMessageAccepted
	}
	switch m := request.(type) {
	case *WriteReplaceWarningRequest:
		return &WriteReplaceWarningResponse{MessageIdentifier: m.MessageIdentifier, SerialNumber: m.SerialNumber, Cause: cause, CriticalityDiagnostics: diagnostics(a)}
	case *StopWarningRequest:
		return &StopWarningResponse{MessageIdentifier: m.MessageIdentifier, SerialNumber: m.SerialNumber, Cause: cause, CriticalityDiagnostics: diagnostics(a)}
	}
	return nil
}

func errorIndication(_ wire.Message, a percodec.Answer, d wire.Optional[CriticalityDiagnostics]) *ErrorIndication {
	return &ErrorIndication{Cause: wire.Some(causes[a.Cause]), CriticalityDiagnostics: d}
}

func diagnosticsItem(item percodec.Item) CriticalityDiagnosticsIEItem {
	return CriticalityDiagnosticsIEItem{IECriticality: item.Criticality, IEID: item.ID, TypeOfError: TypeOfError(item.Problem)}
}
