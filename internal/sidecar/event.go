package sidecar

import (
	"encoding/xml"
	"errors"
	"fmt"
	"net/url"
	"strings"
	"time"

	"github.com/techmd/techmd/fixity"
	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/schema/mets"
	"github.com/techmd/techmd/internal/schema/premis"
	"github.com/techmd/techmd/internal/schema/xmlenc"
)

// NamedEvent is an event with the name of its file. A folder's name ends in "/".
type NamedEvent struct {
	Name string
	record.Event
}

// eventExtension is what a PREMIS event has no structured place for.
type eventExtension struct {
	Kind    record.Kind    `json:"kind"`
	Other   string         `json:"other"`
	Old     fixity.Digests `json:"old_digests"`
	Digests fixity.Digests `json:"digests"`
}

func eventSection(id, name string, ev record.Event) mets.MDSec {
	ext := eventExtension{ev.Kind, record.Href(ev.Other), ev.Old, ev.Digests}
	event := &premis.Event{
		IdentifierType: "local", Identifier: id,
		Type: ev.Kind.Term(), DateTime: ev.Time.UTC().Format(time.RFC3339Nano), Detail: ev.Reason,
		Extension:  premis.Extension{Nodes: []xmlenc.Node{xmlenc.NodeOf(xml.Name{Space: namespace, Local: "change"}, &ext)}},
		Outcome:    "success",
		ObjectType: "local", Object: record.Href(name),
	}
	if ev.Agent != "" {
		event.Agents = []premis.AgentLink{{Type: "local", Value: ev.Agent}}
	}
	return mets.MDSec{ID: id, Wrap: mets.MDWrap{MDType: "PREMIS:EVENT", Data: mets.XMLData{Event: event}}}
}

func eventOfSection(section mets.MDSec) (NamedEvent, error) {
	event := section.Wrap.Data.Event
	if event == nil {
		return NamedEvent{}, fmt.Errorf("%s holds no PREMIS event", section.ID)
	}
	var ext eventExtension
	if err := decodeExtension(event.Extension, "change", &ext); err != nil {
		return NamedEvent{}, err
	}
	when, timeErr := time.Parse(time.RFC3339Nano, strings.TrimSpace(event.DateTime))
	other, otherErr := url.PathUnescape(ext.Other)
	name, nameErr := url.PathUnescape(strings.TrimSpace(event.Object))
	if err := errors.Join(timeErr, otherErr, nameErr); err != nil {
		return NamedEvent{}, fmt.Errorf("%s: %w", section.ID, err)
	}
	ev := record.Event{Kind: ext.Kind, Time: when, Reason: event.Detail, Other: other, Old: ext.Old, Digests: ext.Digests}
	if len(event.Agents) > 0 {
		ev.Agent = event.Agents[0].Value
	}
	return NamedEvent{name, ev}, nil
}
