package expr

import "fmt"

// Error is a fault at a place in a formula.
type Error struct {
	At            Origin
	Message, Hint string
}

func (e *Error) Error() string { return e.Message }

// Fail abandons the work in hand with an error, which Catch returns.
func Fail(at Origin, hint, format string, args ...any) {
	panic(&Error{At: at, Message: fmt.Sprintf(format, args...), Hint: hint})
}

// Catch runs work and returns the *Error with which it called Fail, if it did.
func Catch(work func()) (err error) {
	defer func() {
		if r := recover(); r != nil {
			failure, ok := r.(*Error)
			if !ok {
				panic(r)
			}
			err = failure
		}
	}()
	work()
	return nil
}
