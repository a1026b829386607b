/** Text files, in and out. */
package rubato.format.text;
