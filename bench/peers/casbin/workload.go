package main

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
)

type check struct {
	subject, action, resource string
	allowed                   bool
}

type grant struct{ To, Role, At string }

func (g grant) actions() []string {
	if g.Role == "viewer" {
		return []string{"read"}
	}
	return []string{"read", "update"}
}

// fleet holds only what a check on a device can use.
type fleet struct {
	memberships [][]string // a user, and a group that they are in
	containers  [][]string // a device or a customer, and its parent or a group that it is in
	grants      []grant
}

func readLines(folder, name string) [][]byte {
	return bytes.Split(bytes.TrimSpace(must(os.ReadFile(filepath.Join(folder, name)))), []byte("\n"))
}

func readFleet(folder string) (f fleet) {
	for _, line := range readLines(folder, "data.jsonl") {
		var document struct {
			Entities []struct {
				ID, Parent string
				Groups     []string
			}
			Grants []grant
		}
		must(0, json.Unmarshal(line, &document))
		f.grants = append(f.grants, document.Grants...)
		for _, entity := range document.Entities {
			switch kind, _, _ := strings.Cut(entity.ID, ":"); kind {
			case "user":
				for _, group := range entity.Groups {
					f.memberships = append(f.memberships, []string{entity.ID, group})
				}
			case "device", "customer":
				for _, container := range append(entity.Groups, entity.Parent) {
					f.containers = append(f.containers, []string{entity.ID, container})
				}
			}
		}
	}
	return f
}

func readChecks(folder string) (checks []check) {
	for _, line := range readLines(folder, "checks.tsv") {
		cells := strings.Split(string(line), "\t")
		checks = append(checks, check{cells[0], cells[1], cells[2], cells[3] == "1"})
	}
	return checks
}
