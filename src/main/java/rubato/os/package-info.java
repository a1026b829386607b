/** What Rubato needs of the operating system, whichever door it runs. */
package rubato.os;
