package ngap

import (
	"github.com/cbcodec/cbcodec/internal/percodec"
	"github.com/cbcodec/cbcodec/wire"
)

// response returns the request's own answer, or nil. The warning procedures
// have no failure message, so they are refused by an error indication.
func response(request wire.Message, a percodec.Answer) wire.Message {
	if a.Form != percodec.Response {
		return nil
	}
	switch m := request.(type) {
	case *WriteReplaceWarningRequest:
		return &WriteReplaceWarningResponse{MessageIdentifier: m.MessageIdentifier, SerialNumber: m.SerialNumber, CriticalityDiagnostics: diagnostics(a)}
	case *PWSCancelRequest:
		return &PWSCancelResponse{MessageIdentifier: m.MessageIdentifier, SerialNumber: m.SerialNumber, CriticalityDiagnostics: diagnostics(a)}
	}
	return nil
}

func errorIndication(_ wire.Message, a percodec.Answer, d wire.Optional[CriticalityDiagnostics]) *ErrorIndication {
	return &ErrorIndication{Cause: Cause{Protocol: wire.Some(CauseProtocol(a.Cause))}, CriticalityDiagnostics: d}
}

func diagnosticsItem(item percodec.Item) CriticalityDiagnosticsIEItem {
	return CriticalityDiagnosticsIEItem{IECriticality: item.Criticality, IEID: item.ID, TypeOfError: TypeOfError(item.Problem)}
}
