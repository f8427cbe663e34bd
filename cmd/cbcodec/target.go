package main

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
)

// A target is an output file, written under another name until it is complete.
type target struct {
	file      *os.File
	path      string // "" for a device or a pipe, which is written directly
	replaces  bool
	interrupt chan os.Signal
}

func openTarget(path string) (*target, error) {
	old, err := os.Stat(path)
	t := &target{path: path, replaces: err == nil}
	switch {
	case err == nil && (!old.Mode().IsRegular() || strings.HasPrefix(path, "/dev/std")):
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		return &target{file: file}, err
	case err == nil:
		t.path, err = filepath.EvalSymlinks(path)
	case errors.Is(err, fs.ErrNotExist):
		err = nil
	}
	if err != nil {
		return nil, err
	}
	name := filepath.Join(filepath.Dir(t.path), ".cbcodec-"+rand.Text())
	if t.file, err = os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); err != nil {
		return nil, err
	}
	if t.replaces {
		_ = t.file.Chmod(old.Mode().Perm()) // not every file system has modes
	}
	t.interrupt = make(chan os.Signal, 1)
	signal.Notify(t.interrupt, os.Interrupt, syscall.SIGTERM)
	go func() {
		if _, interrupted := <-t.interrupt; interrupted {
			os.Remove(name)
			os.Exit(exitFailed)
		}
	}()
	return t, nil
}

func (t *target) commit() error {
	if err := t.file.Close(); err != nil || t.path == "" {
		return err
	}
	return os.Rename(t.file.Name(), t.path)
}

// discard cleans up, and does no harm after commit.
func (t *target) discard() {
	if t.file.Close(); t.path != "" {
		os.Remove(t.file.Name())
		signal.Stop(t.interrupt)
		close(t.interrupt)
	}
}
