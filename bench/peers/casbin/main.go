// Usage: casbin rows|graph WORKLOAD SECONDS
//
// Times Casbin on one encoding of the fleet workload, by the protocol that embedded.py describes.
package main

import (
	"fmt"
	"log"
	"os"
	"runtime"
	"time"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

type timer struct {
	ask  func(check) (bool, error)
	rest []check
}

// spend asks new checks until either limit is reached, and ends the program at a wrong answer.
func (t *timer) spend(budget time.Duration, most int) (asked int, took time.Duration) {
	for start := time.Now(); asked < most && took < budget; asked, took = asked+1, time.Since(start) {
		if c := t.rest[asked]; must(t.ask(c)) != c.allowed {
			log.Fatalf("wrong answer to %v", c)
		}
	}
	t.rest = t.rest[asked:]
	return asked, took
}

func main() {
	if len(os.Args) != 4 || encodings[os.Args[1]] == nil {
		log.Fatal("usage: casbin rows|graph WORKLOAD SECONDS")
	}
	workload, budget := os.Args[2], must(time.ParseDuration(os.Args[3]+"s"))
	t := timer{encodings[os.Args[1]](readFleet(workload)), readChecks(workload)}
	runtime.GC() // The garbage of loading is not a cost of checking.
	fmt.Println("loaded")
	t.spend(budget/5, len(t.rest)/5)
	asked, took := t.spend(budget*4/5, len(t.rest))
	fmt.Printf("{\"checks\": %d, \"nanoseconds\": %d}\n", asked, took.Nanoseconds()/int64(asked))
}
