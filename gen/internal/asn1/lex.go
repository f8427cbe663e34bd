package asn1

import (
	"strings"
)

type token struct {
	text string
	line int
}

func isWordByte(c byte) bool {
	return c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z' || c >= '0' && c <= '9'
}

func isNumber(s string) bool { return s != "" && s[0] >= '0' && s[0] <= '9' }

func isUpper(s string) bool { return s != "" && s[0] >= 'A' && s[0] <= 'Z' }

// Text copied from 3GPP's documents has these, and they mean nothing.
var invisible = strings.NewReplacer("\ufeff", "", "\u00a0", " ", "\r\n", "\n", "\r", "\n")

// lex cuts ASN.1 into tokens. Any octet that it does not know is a token too,
// and so an error only where it is needed.
func lex(source string) []token {
	var tokens []token
	line := 1
	for s := invisible.Replace(source); s != ""; {
		n, keep := nextToken(s)
		if keep {
			tokens = append(tokens, token{s[:n], line})
		}
		line += strings.Count(s[:n], "\n")
		s = s[n:]
	}
	return tokens
}

func nextToken(s string) (n int, keep bool) {
	switch {
	case s[0] <= ' ':
		return 1, false
	case strings.HasPrefix(s, "--"):
		// A comment ends at the next pair of hyphens, or with its line.
		rest, _, _ := strings.Cut(s[2:], "\n")
		if i := strings.Index(rest, "--"); i >= 0 && strings.Trim(rest[i:], "- \t") != "" {
			return 2 + i + 2, false
		}
		return 2 + len(rest), false
	case strings.HasPrefix(s, "/*"):
		comment, _, _ := strings.Cut(s[2:], "*/")
		return min(len(comment)+4, len(s)), false
	case isWordByte(s[0]) || s[0] == '&':
		for n = 1; n < len(s); n++ {
			if !isWordByte(s[n]) && (s[n] != '-' || n+1 == len(s) || !isWordByte(s[n+1])) {
				break
			}
		}
		return n, true
	}
	for _, symbol := range []string{"::=", "...", ".."} {
		if strings.HasPrefix(s, symbol) {
			return len(symbol), true
		}
	}
	return 1, true
}
