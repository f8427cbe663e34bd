package relay

import (
	"fmt"

	"github.com/cbcodec/cbcodec/cell"
	"github.com/cbcodec/cbcodec/sbcap"
	"github.com/cbcodec/cbcodec/wire"
)

// route picks the nodes, and lists the unknown tracking areas in the response.
func (r *Relay) route(q *request) (sbcap.Cause, error) {
	kind, named := cell.ENB, q.enb
	if r.Protocol == wire.NGAP {
		if kind, named = cell.NgENB, q.node; q.nr {
			kind = cell.GNB
		}
	}
	r.nodes = r.nodes[:0]
	switch {
	case named.Present && !r.Table.all.has(named.Value):
		return refuse(sbcap.CauseParameterValueInvalid, "request", fmt.Sprintf("node %v is not connected", named.Value))
	case named.Present:
		r.nodes = append(r.nodes, named.Value)
	case len(q.tais)+len(q.tais5GS) > 0:
		if r.routeByArea(q, kind); len(r.nodes) == 0 {
			r.response.UnknownTrackingAreaList = r.response.UnknownTrackingAreaList[:0]
			r.response.Unknown5GSTrackingAreaList = r.response.Unknown5GSTrackingAreaList[:0]
			return refuse(sbcap.CauseTrackingAreaNotValid, "request", fmt.Sprintf("no %v serves any of its tracking areas", kind))
		}
	default:
		for _, id := range r.Table.all.ids {
			if id.Kind == kind {
				r.nodes = append(r.nodes, id)
			}
		}
		if len(r.nodes) == 0 {
			return sbcap.CauseWarningBroadcastNotOperational, fmt.Errorf("relay: %w: no %v is connected", wire.ErrReceiverState, kind)
		}
	}
	return sbcap.CauseMessageAccepted, nil
}

func (r *Relay) routeByArea(q *request, kind cell.NodeKind) {
	if r.picked == nil {
		r.picked, r.visited = map[cell.NodeID]struct{}{}, map[*nodeSet]struct{}{}
	}
	clear(r.picked)
	clear(r.visited)
	for _, tai := range q.tais {
		if !r.pickServers(areaOf(tai)) {
			r.response.UnknownTrackingAreaList = append(r.response.UnknownTrackingAreaList, tai)
		}
	}
	for _, tai := range q.tais5GS {
		if !r.pickServers(area{tai, kind}) {
			r.response.Unknown5GSTrackingAreaList = append(r.response.Unknown5GSTrackingAreaList, tai)
		}
	}
}

// pickServers reports whether any node serves a.
func (r *Relay) pickServers(a area) bool {
	servers := r.Table.servers[a]
	if servers == nil {
		return false
	}
	if _, ok := r.visited[servers]; ok {
		return true // a request that repeats an area must not cost its nodes each time
	}
	r.visited[servers] = struct{}{}
	for _, id := range servers.ids {
		if _, ok := r.picked[id]; !ok {
			r.picked[id], r.nodes = struct{}{}, append(r.nodes, id)
		}
	}
	return true
}
