package emit

import (
	"embed"
	"strings"
	"text/template"
)

// The templates hold the API, which is the same in every codec.
//
//go:embed *.tmpl
var templateFiles embed.FS

var templates = template.Must(template.ParseFS(templateFiles, "*.tmpl"))

func (g *generator) codecFile() string { return g.execute("codec.tmpl") }

func (g *generator) methodsFile() string { return g.execute("methods.tmpl") }

func (g *generator) replyFile() string { return g.execute("reply.tmpl") }

func (g *generator) execute(name string) string {
	type messageData struct{ Name, Field, Key string }
	data := struct {
		Protocol string
		Messages []messageData
	}{Protocol: g.protocolName()}
	for _, m := range g.messages {
		data.Messages = append(data.Messages, messageData{m.name, unexported(m.name), m.key()})
	}
	var s strings.Builder
	if err := templates.ExecuteTemplate(&s, name, data); err != nil {
		panic(err) // The templates and their data are both fixed here.
	}
	return s.String()
}
